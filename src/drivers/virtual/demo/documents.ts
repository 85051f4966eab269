import type { PlainFile } from './plain-file';

/** A valid PDF of one page. The text is ASCII, with no brackets or backslashes. */
function onePagePdf(text: string): string {
  const drawing = `BT /F 20 Tf 40 220 Td (${text}) Tj ET`;
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    '<</Type/Page/Parent 2 0 R/MediaBox[0 0 420 298]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>',
    `<</Length ${drawing.length}>>\nstream\n${drawing}\nendstream`,
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
  ];
  let body = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, index) => {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  return `${body}${table}trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${body.length}\n%%EOF\n`;
}

export function documents(): PlainFile[] {
  const files: [path: string, modified: string, data: string][] = [
    ['Documents/Budget.csv', '2025-01-12T20:15', 'Item,Amount\nFerry,48\nCabin,320\nFood,140\n'],
    ['Documents/Packing list.txt', '2024-07-02T21:40', 'Boots\nRaincoat\nMap\nCharger\n'],
    ['Download/Ferry ticket.pdf', '2024-06-18T09:05', onePagePdf('A sample ticket for two, with bicycles')],
    ['Download/Timetable.csv', '2024-06-18T09:12', 'Leaves,Arrives\n08:15,09:40\n12:30,13:55\n17:45,19:10\n'],
    ['Download/Trail guide.pdf', '2023-09-08T18:30', onePagePdf('Keep the lake on your left')],
  ];
  return files.map(([path, modified, data]) => ({ path, modified: new Date(modified), data }));
}
