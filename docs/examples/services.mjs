import { importContacts, listContacts, openDevice } from 'wpd';

const device = await openDevice('demo');
try {
  const contacts = await device.openService('Contacts');
  console.log((await contacts.methods()).map(({ name }) => name).join(', '));

  const { results } = await contacts.invoke('FindContacts', { Text: 'ada' }, { async: true, timeout: 5000 });
  console.log(results.Names);

  await contacts.subscribe(({ event, parameters }) => console.log(event, parameters.WPD_OBJECT_NAME ?? ''));
  await importContacts(contacts, 'BEGIN:VCARD\nVERSION:3.0\nFN:Dana Placeholder\nEND:VCARD\n');
  const dana = (await listContacts(contacts)).find(({ name }) => name === 'Dana Placeholder');
  await contacts.remove(`id:${dana.id}`);
} finally {
  await device.close();
}
