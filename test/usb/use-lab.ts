import { startLab } from './lab';

interface Lab {
  work: string;
  port: number;
  run(script: string): Promise<{ status: number; stdout: string; stderr: string }>;
  sh(script: string, seconds?: number): Promise<string>;
  stop(): Promise<void>;
}

/** One guest for all the tests of a file. */
export function useLab(options: { withCamera: boolean }) {
  const lab = {
    json: async (script: string) => JSON.parse(await lab.sh(script)),
    lines: async (script: string) => (await lab.sh(script)).split('\n').filter(Boolean),
  } as Lab & { json(script: string): ReturnType<typeof JSON.parse>; lines(script: string): Promise<string[]> };
  beforeAll(async () => void Object.assign(lab, await startLab(options)));
  afterAll(() => lab.stop?.());
  return lab;
}

/** The MTP operations in the output of --trace. */
export function transactionsIn(trace: string) {
  return [...trace.matchAll(/\b([A-Z]\w+)\((?:0x[0-9a-f]+(?:, )?)*\) /g)].map(([, name]) => name);
}

/** For a test that takes about a minute on an emulated CPU. Without WPD_USB_ALL, it is reported as skipped. */
export const longTest = process.env.WPD_USB_ALL ? test : test.skip;
