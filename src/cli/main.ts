import { run } from './run';

async function main(argv: string[]): Promise<void> {
  if (argv[0] !== '__complete') {
    process.exitCode = await run(argv);
    return;
  }
  const { complete } = await import('./completion/complete');
  const lines = await complete(process.env.WPD_LINE ?? '', process.env.WPD_REPLACED).catch(() => []);
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

void main(process.argv.slice(2));
