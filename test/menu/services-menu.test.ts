import { Sandbox } from '../support/cli';

let box: Sandbox;
beforeAll(() => (box = new Sandbox()));

function output(...answers: (string | number)[]) {
  const { status, out } = box.menu('services', answers);
  expect({ status, failures: out.match(/^!.*/gm) }).toEqual({ status: 0, failures: null });
  return out;
}

it('0 lists the Contacts services', () => {
  expect(output(0)).toMatch(/^1 Contacts Device Service\(s\) found on the system\n\[0\] Demo phone \(virtual\)/);
});

it('1 chooses a service, and asks again after a bad index', () => {
  expect(output(1, 7, 'x', 0, 6)).toMatch(/Contacts service of Demo phone is open[^]*FullEnumSync/);
});

it('2 prints one id a line, depth first from DEVICE', () => {
  expect(output(2)).toMatch(/^DEVICE\nContactsService\n(c[0-9a-f]{16}\n){3}$/);
});

it('3 lists the formats', () => {
  expect(output(3)).toBe('2 Supported Formats Found on the service\nAbstractContact\nVCard2\n');
});

it('4 lists the events with their parameters', () => {
  expect(output(4)).toContain(
    '3 Supported Events Found on the service\nObjectAdded\n\tWPD_EVENT_OPTION_IS_BROADCAST_EVENT = TRUE\n\t6 Event Parameters:\n' +
      '\t\tPROPERTYKEY: {EF6B490D-5CD8-437A-AFFC-DA8B60EE4A3C}.2\n\t\tVARTYPE: VT_LPWSTR\n\t\tForm: Object Identifier\n',
  );
});

it('5 lists the methods', () => {
  const out = output(5);
  expect(out).toContain(
    '3 Supported Methods Found on the service\nBeginSync\n\tAccess: Read/Write\nEndSync\n\tAccess: Read/Write\n',
  );
  expect(out).toContain('FindContacts\n\tAccess: Read\n\tAssociated Format: AbstractContact\n\t3 Method Parameters:\n');
  expect(out).toContain('\t\tName: Count\n\t\tUsage: Input/Output Parameter\n\t\tVARTYPE: VT_UI4\n\t\tForm: Range\n');
});

it('6 lists the abstract services', () => {
  expect(output(6)).toBe('1 Abstract Services Implemented by the service\nFullEnumSync\n');
});

it('7 reads properties, by id in any case or by path', () => {
  expect(output(7, 'contactsservice')).toContain(
    'WPD_OBJECT_PARENT_ID: DEVICE\nWPD_OBJECT_NAME: Contacts\nWPD_OBJECT_PERSISTENT_UNIQUE_ID: ',
  );
  expect(output(7, '/Contacts/Ada Example')).toContain('WPD_OBJECT_FORMAT: WPD_OBJECT_FORMAT_ABSTRACT_CONTACT');
});

it('8 writes a name, and asks for one only if it can be written', () => {
  expect(output(8, 'Chiyo Specimen', '千代', 7, '千代')).toContain('WPD_OBJECT_NAME: 千代');
  expect(output(8, 'DEVICE', 6)).toMatch(/cannot be written[^]*FullEnumSync/);
});

it('9 invokes BeginSync, then EndSync', () => {
  expect(output(9)).toBe('BeginSync called, hr = 0x0\nEndSync called, hr = 0x0\n');
});

it('10 invokes them asynchronously', () => {
  const done = '** Method completed, status HRESULT = 0x0 **';
  expect(output(10)).toBe(
    `Invoking BeginSync asynchronously...\n${done}\nInvoking EndSync asynchronously...\n${done}\n`,
  );
});

it('says when the device opens read-only, and runs no EndSync after a failed BeginSync', () => {
  const { status, out } = box.menu('services', [10, 6], '--fault', 'read-only');
  expect(status).toBe(1);
  expect(out).toMatch(/open read-only[^]*^! .*hr = 0x80070005[^]*FullEnumSync/m);
  expect(out).not.toContain('EndSync');
});

it('with no device named or attached, offers the virtual ones', () => {
  const { status, out } = box.run([], { input: '0\n9\n99\n9\n', env: { WPD_DEVICE: '' } });
  expect(status).toBe(0);
  expect(out).toMatch(/\[0\] Demo phone \(virtual\)[^]*\[1\] Demo sensor \(virtual\)/);
  expect(out.match(/EndSync called/g)).toHaveLength(1);
});

it('opens the device menu on a device without the service, and switches with d and s', () => {
  expect(box.menu('services', [15], '-d', 'sensor').out).toMatch(/no Contacts service[^]*2 Functional Categories/);
  expect(output('d', 21, 'S', 3)).toMatch(/Events Found on the device[^]*Formats Found on the service/);
});

it('reports an unknown option, goes on, and exits with 1', () => {
  const { status, out, err } = box.menu('services', [42, 6]);
  expect(status).toBe(1);
  expect(out).toMatch(/^! There is no option "42", hr = 0x[^]*FullEnumSync/);
  expect(out + err).not.toContain('\x1b');
  expect(err.match(/Services menu/g)).toHaveLength(1);
});

it.each([
  ['CRLF', Buffer.from('6\r\n9\r\n')],
  ['CR and no last line end', Buffer.from('6\r9')],
  ['a byte-order mark and spaces', Buffer.from('\ufeff 6 \n\n9\n')],
  ['UTF-16', Buffer.from('\ufeff6\r\n9\r\n', 'utf16le')],
])('reads answers saved with %s', (_, input) => {
  expect(box.run([], { input })).toMatchObject({
    status: 0,
    out: expect.stringMatching(/FullEnumSync[^]*EndSync called/),
  });
});
