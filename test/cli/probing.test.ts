// What a driver's author asks of a service and of an object.
import { Sandbox } from '../support/cli';

it('calls several methods on one connection', () => {
  const box = new Sandbox();
  const words = 'invoke BeginSync --then FindContacts Text=example Count=1 --then EndSync'.split(' ');
  const { calls } = JSON.parse(box.ok(...words, '--json'));
  expect(calls).toMatchObject([{ method: 'BeginSync' }, { results: { Names: 'Ada Example' } }, { method: 'EndSync' }]);
  expect(box.ok(...words)).toMatch(/^BeginSync called.*Names: Ada.*EndSync called/s);
});

it('calls none if one is mistyped, and stops at the first that fails', () => {
  const box = new Sandbox();
  for (const typo of ['EndSink', 'FindContacts Text=a Count=0', 'Text=a'])
    expect(box.run(['invoke', 'BeginSync', '--then', ...typo.split(' ')])).toMatchObject({ status: 2, out: '' });
  const { status, out } = box.run('invoke BeginSync --then BeginSync --then EndSync --json'.split(' '));
  expect([status, JSON.parse(out)]).toMatchObject([3, { calls: [{}], error: { kind: 'busy' } }]);
});

it("names an event's keys and a method's limits, but not in the menus", () => {
  const box = new Sandbox();
  expect(box.ok('events')).toContain('\t\tName: WPD_OBJECT_ID\n\t\tPROPERTYKEY: {EF6B490D-');
  expect(box.ok('methods')).toContain('Form: Range\n\t\tRange: 1 to 1000\n\t\tStep: 1\n\t\tDefault: 1000\n');
  const { out } = box.run([], { input: '4\n5\n99\n' });
  expect([/PROPERTYKEY.*Form: Range/s.test(out), /Name: WPD_|Range: /.test(out)]).toEqual([true, false]);
});

it("lists an object's resources", () => {
  const box = new Sandbox();
  const [{ path, size }] = JSON.parse(box.ok('ls', '/DCIM/Camera/*.jpg', '--json'));
  expect(JSON.parse(box.ok('props', path, '--resources', '--json'))).toMatchObject({
    WPD_RESOURCE_DEFAULT: { WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE: size },
    WPD_RESOURCE_THUMBNAIL: { WPD_RESOURCE_ATTRIBUTE_CAN_READ: true },
  });
  expect(box.run(['props', '/DCIM', '--resources'])).toMatchObject({ status: 0, err: 'It has no resources.\n' });
});

it('proposes id: for an id that is typed as a path', () => {
  const box = new Sandbox();
  for (const id of ['DEVICE', 's10001']) expect(box.run(['props', id]).err).toContain(`write id:${id}.`);
  expect(box.run(['props', 'sofa0']).err).not.toContain('id:');
});
