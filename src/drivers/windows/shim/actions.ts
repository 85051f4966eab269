// How a failed COM method is put to the user. The cause follows, in words.

const ACTIONS: [methods: RegExp, action: string][] = [
  [/^Manager\./, 'Cannot ask Windows for its portable devices'],
  [/^Device\.(new|Open)$/, 'Cannot open the device'],
  [/^Service\.(new|Open)$/, 'Cannot open the service'],
  [/\.Advise$/, 'Cannot register for events'],
  [/\.SendCommand$/, 'Cannot run the command'],
  [/^Enumerator\.|\.EnumObjects$/, 'Cannot list the folder'],
  [/\.(CreateObject\w+|CreateResource)$/, 'Cannot create the object'],
  [/\.Delete$/, 'Cannot delete'],
  [/\.Move$/, 'Cannot move'],
  [/\.Copy$/, 'Cannot copy'],
  [/\.(Queue)?SetValues/, 'Cannot write the properties'],
  [/^(Properties|Bulk)\./, 'Cannot read the properties'],
  [/\.GetStream$/, "Cannot open the object's data"],
  [/^Stream\.Read$/, 'Cannot read from the device'],
  [/^Stream\.Seek$/, 'Cannot seek'],
  [/^Stream\.|\.UpdateObject/, 'Cannot write to the device'],
  [/Capabilities/, "Cannot read the device's capabilities"],
  [/^Methods\./, 'Cannot invoke the method'],
];

export function actionOf(method: string): string {
  return ACTIONS.find(([methods]) => methods.test(method))?.[1] ?? `${method} failed`;
}
