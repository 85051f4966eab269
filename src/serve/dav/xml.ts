import { DOMParser, onWarningStopParsing, XMLSerializer, type Element } from '@xmldom/xmldom';
import { decodeText } from '../../helpers/decode-text';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';

export type { Element };

export const DAV = 'DAV:';
const MOST_BYTES: number = 64 << 10;
const MOST_LEVELS = 32;

/** What XML cannot hold at all becomes U+FFFD. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"']|[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/gu, (mark) =>
    '&<>"\''.includes(mark) ? `&#${mark.charCodeAt(0)};` : '\ufffd',
  );
}

export function childrenOf(parent: Element | undefined): Element[] {
  return [...(parent?.childNodes ?? [])].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);
}

export function isDav(element: Element, name: string): boolean {
  return element.namespaceURI === DAV && element.localName === name;
}

export function davChild(parent: Element | undefined, name: string): Element | undefined {
  return childrenOf(parent).find((child) => isDav(child, name));
}

/** With the namespaces that it needs. */
export function xmlOf(element: Element): string {
  return new XMLSerializer().serializeToString(element);
}

/** The element with nothing in it, as a property's name is written. */
export function emptyXmlOf({ namespaceURI, localName }: Element): string {
  return namespaceURI === DAV ? `<D:${localName}/>` : `<${localName} xmlns="${escapeXml(namespaceURI ?? '')}"/>`;
}

function checkTree(element: Element, level: number): void {
  if (level > MOST_LEVELS) throw new Error(`it is more than ${MOST_LEVELS} levels deep`);
  if ([...element.attributes].some(({ prefix, value }) => prefix === 'xmlns' && value === ''))
    throw new Error('a prefix has no namespace');
  for (const child of childrenOf(element)) checkTree(child, level + 1);
}

/** Undefined if the request has no body. */
export async function readXml(exchange: Exchange, rootName: string): Promise<Element | undefined> {
  const bytes = await exchange.body(MOST_BYTES);
  const text = decodeText(bytes).trim();
  if (text === '') return undefined;
  try {
    if (/<!(DOCTYPE|ENTITY)/i.test(text)) throw new Error('it declares a document type or entities');
    const root = new DOMParser({ onError: onWarningStopParsing }).parseFromString(text, 'text/xml').documentElement;
    if (!root || !isDav(root, rootName)) throw new Error(`it is no ${rootName}`);
    checkTree(root, 1);
    return root;
  } catch (error) {
    throw new Refusal(400, `The XML is refused: ${(error as Error).message}.`);
  }
}

export function propstat(properties: string, status: string): string {
  return properties && `<D:propstat><D:prop>${properties}</D:prop><D:status>HTTP/1.1 ${status}</D:status></D:propstat>`;
}

export function response(href: string, propstats: string): string {
  return `<D:response><D:href>${href}</D:href>${propstats || '<D:propstat><D:prop/><D:status>HTTP/1.1 200 OK</D:status></D:propstat>'}</D:response>\n`;
}

export function* multistatus(responses: Iterable<string>): Generator<string> {
  yield '<D:multistatus xmlns:D="DAV:">\n';
  yield* responses;
  yield '</D:multistatus>\n';
}
