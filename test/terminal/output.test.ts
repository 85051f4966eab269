import { onPosix, Sandbox } from '../support/cli';

onPosix('a warning breaks between words on a terminal, and is one line elsewhere', async () => {
  const args = ['import', 'photos', '--dry-run'];
  const program = new Sandbox().startOnTerminal(args, { NO_COLOR: '1' });
  await program.ended;
  expect(program.out).toContain("a file's own\r\n");
  expect(new Sandbox().run(args).err).toContain("a file's own date may put it elsewhere.\n");
});
