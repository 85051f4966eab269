// Runs one scenario in node.exe. The process must then end by itself.
import { SCENARIOS } from './all';

SCENARIOS[process.argv[2]].run().then(
  () => console.log('passed'),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
