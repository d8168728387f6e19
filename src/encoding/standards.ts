/**
 * iconv-lite's tables have codes that vendors added to the standards. We read those, but do not use
 * them for new text, since other programs refuse or misread them. The lists follow Python's codecs.
 */

interface Standard {
  names: RegExp;
  /** The codes that it lacks or gives another meaning, alone or as ranges, in hex. */
  lacks: string;
  /** Whether both bytes of each of its codes are 0xA1 or more. */
  isEuc?: boolean;
  lacksPrivateUse?: boolean;
}

const BIG5_SYMBOLS = 'a145 a14e a1c2 a1e3 a1f2-a1f3 a241-a242 a244 a246-a247 a3c0-a3e1';

const STANDARDS: Standard[] = [
  {
    names: /gb2312|^(euccn|chinese|isoir58)$/,
    lacks: 'a1a4 a1aa a2a1-a2aa a2e3 a6d9-a6f5 a8bb-a8c0',
    isEuc: true,
    lacksPrivateUse: true,
  },
  { names: /gbk$/, lacks: '80 a2e3 a8bc a8bf a989-a995 fe50-fe9f', lacksPrivateUse: true },
  // The editions of GB18030 swap these two.
  { names: /^gb18030$/, lacks: 'a8bc 8135f437' },
  { names: /s(hift)?jis$/, lacks: '80 8160-8161 817c 8191-8192 81ca 8740-879c ed40-fc4b' },
  { names: /^eucjp$/, lacks: 'a1c2 a1dd a1f1-a1f2 a2cc ada1-adfc f9a1-fcfe 8fa2b7' },
  { names: /euckr|ksc5601|^(korean|isoir149)$/, lacks: 'a4d4', isEuc: true },
  { names: /big5$/, lacks: `8740-a0fe ${BIG5_SYMBOLS} c6a1-c8fe f9d6-fefe` },
  {
    names: /^big5hkscs$/,
    lacks: `877a-87df ${BIG5_SYMBOLS} c6cf c6d3 c6d5 c6d7 c6df fb48 fbf9 fc6c fe52`,
  },
];

/** A test for whether the encoding of this name has a code. For a vendor's encoding, it is always true. */
export function standardCodeTest(id: string): (code: Uint8Array, character: string) => boolean {
  const standard = STANDARDS.find(({ names }) => names.test(id));
  if (!standard) return () => true;
  const ranges = standard.lacks
    .split(' ')
    .map((range) => range.split('-').map((hex) => parseInt(hex, 16)));
  return (code, character) => {
    if (standard.isEuc && code.some((byte) => byte < 0xa1)) return false;
    if (standard.lacksPrivateUse && /\p{Private_Use}/u.test(character)) return false;
    const number = code.reduce((sum, byte) => sum * 256 + byte, 0);
    return !ranges.some(([first, last = first]) => number >= first && number <= last);
  };
}
