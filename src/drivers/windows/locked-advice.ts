/** By what a device's id tells: Apple's USB vendor id, or the bus on which Windows lists drives. */
const ADVICE: [id: RegExp, advice: string][] = [
  [/#vid_05ac&/i, 'Unlock the iPhone or iPad, tap Trust or Allow when it asks, and repeat the command.'],
  [/wpdbusenum/i, 'Check that its memory card is in.'],
];

/** What to do when it shows no storage. Undefined where the usual advice, which is Android's, is the best guess. */
export function lockedAdviceFor(deviceId: string): string | undefined {
  return ADVICE.find(([id]) => id.test(deviceId))?.[1];
}
