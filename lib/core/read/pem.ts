import { textReader, type Reader } from './reader';
import { refuse } from './refusal';

/**
 * One or more PEM blocks, such as a key or a chain of certificates: with real line breaks, with `\n`
 * or spaces in their place, or all in base64. It gives the blocks as OpenSSL writes them, without the
 * notes between them.
 */
export function pem(): Reader<string> {
  return textReader({
    name: 'pem',
    expects: 'PEM text, from -----BEGIN to -----END',
    parse(written) {
      const text = written.replace(/\\{1,4}[nr]/g, '\n');
      const plain = text.includes('-----') ? text : (fromBase64(text) ?? '').replace(/\\{1,4}[nr]/g, '\n');
      // A note, and then for each block: BEGIN, its label, its body, END, its label, a note.
      const parts = plain.split(/-----(BEGIN|END)\s([A-Z\d][A-Z\d\s.#]{0,62})-----/);
      let blocks = '';
      for (let at = 0; at < parts.length; at += 6) {
        const [note = '', begin, label = '', body = '', end, endLabel] = parts.slice(at, at + 6);
        if (begin === 'END' || /[-\u2013\u2014] ?(?:BEGIN|END)\b|-----B[EGI]*$/.test(note))
          refuse('a BEGIN line is missing or damaged');
        if (begin === undefined) break;
        const place = `block ${at / 6 + 1}`;
        if (end !== 'END') refuse(`${place} has no END line. A value of several lines may need quotes`);
        if (endLabel !== label) refuse(`${place} ends with another label than it begins with`);
        blocks += block(label.replace(/\s+/g, ' '), body, place);
      }
      return blocks || refuse('it has no BEGIN line');
    },
  });
}

function block(label: string, body: string, place: string): string {
  if (label.startsWith('PGP ')) refuse('it is OpenPGP armour, which is not PEM');
  // Only a key that is encrypted in OpenSSL's traditional way has headers.
  const [headers = '', cipher] = /^\s*Proc-Type: ?4,ENCRYPTED\s+DEK-Info: ?([\w-]+,[\dA-F]+)\s/i.exec(body) ?? [];
  const data = body.slice(headers.length).replace(/\s+/g, '');
  const bytes = (data.length % 4 === 0 && fromBase64(data)) || refuse(`${place} does not hold whole base64 data`);
  if (!cipher && bytes.length < declaredLength(bytes)) refuse(`${place} has lost a part of its data`);
  const head = cipher ? `Proc-Type: 4,ENCRYPTED\nDEK-Info: ${cipher}\n\n` : '';
  return `-----BEGIN ${label}-----\n${head}${data.replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
}

/** The size that a DER sequence, as keys and certificates are, gives for itself. Other data has 0. */
function declaredLength(bytes: string): number {
  if (bytes.charCodeAt(0) !== 0x30) return 0;
  const first = bytes.charCodeAt(1);
  if (first < 0x80) return 2 + first;
  const header = 2 + first - 0x80;
  let length = 0;
  for (let at = 2; at < header; at++) length = length * 256 + bytes.charCodeAt(at);
  return header + length;
}

function fromBase64(text: string): string | undefined {
  try {
    return atob(text);
  } catch {
    return undefined;
  }
}
