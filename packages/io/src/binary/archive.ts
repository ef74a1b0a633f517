// .npz, gzip and zlib. Sizes are checked before anything is unpacked, and again while it is: a header may lie.
import { InputError, LimitError, LIMITS, suggest } from '@frozenwave/core';
import { type FlateError, FlateErrorCode, Gunzip, Inflate } from 'fflate';
import type { DataFile } from '../model/data-file.js';
import { vetFile, vetHead } from '../model/vet.js';
import { viewOf } from './samples.js';

const [END_RECORD, END_RECORD_64, DIRECTORY_ENTRY] = [0x06054b50, 0x06064b50, 0x02014b50];
const IN_ZIP64_FIELD = 0xffffffff;
/** Deflate shrinks data at most 1032 times, so one such piece unpacks to at most 17 MB. */
const PIECE_BYTES = 16384;
const BEST_RATIO = 1032;
const VETTED_BYTES = 4096;
const GZIP_HEADER_BYTES = 10;
const [HEAD_BYTES, LONG_BYTES] = [2 ** 16, 2 ** 24];

interface Member {
  readonly name: string;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly data: Uint8Array;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

/** `before` is the checksum of the bytes that precede these. */
function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Lists a zip file's members. fflate's own reader gives neither their checksums nor a bound on its work. */
function* membersOf(bytes: Uint8Array): Generator<Member> {
  const view = viewOf(bytes);
  const [u16, u32] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (end > bytes.length - 65557 && u32(end) !== END_RECORD) end--;
  const wide = end >= 76 && u32(end - 76) === END_RECORD_64;
  for (let at = wide ? u64(end - 28) : u32(end + 16); u32(at) === DIRECTORY_ENTRY;) {
    const extra = at + 46 + u16(at + 28);
    let field = extra;
    const places = [u32(at + 24), u32(at + 20), u32(at + 42)];
    if (places.includes(IN_ZIP64_FIELD)) while (u16(field) !== 1) field += 4 + u16(field + 2);
    const [size, packed, local] = places.map((value) => (value === IN_ZIP64_FIELD ? u64((field += 8) - 4) : value));
    const start = local + 30 + u16(local + 26) + u16(local + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extra));
    yield { name, method: u16(at + 10), checksum: u32(at + 16), size, data: bytes.subarray(start, start + packed) };
    at = extra + u16(at + 30) + u16(at + 32);
  }
}

const damaged = (file: DataFile): never => file.fail('is a damaged or incomplete archive. Copy or save it again.');

async function feed(stream: Inflate | Gunzip, data: Uint8Array, file: DataFile, enough = () => false): Promise<void> {
  for (let at = 0; at < data.length && !enough(); at += PIECE_BYTES) {
    try {
      stream.push(data.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= data.length);
    } catch (error) {
      if (error instanceof InputError) throw error;
      // What follows the last member of a gzip file is judged by the caller.
      if ((error as FlateError).code === FlateErrorCode.InvalidHeader) return;
      damaged(file);
    }
    await file.pause();
  }
}

async function unpackMember({ method, checksum, size, data }: Member, file: DataFile): Promise<Uint8Array> {
  file.limit(size, LIMITS.decompressedBytes, 'bytes when unpacked');
  if (method !== 0 && method !== 8)
    file.fail('is packed by a method other than deflate. Save it with numpy.savez_compressed.');
  if (size > BEST_RATIO * data.length) damaged(file);
  if (method === 0) return data.length === size && crc32(data) === checksum ? data : damaged(file);
  const out = new Uint8Array(size);
  let [filled, crc] = [0, 0];
  const stream = new Inflate((piece) => {
    if (filled === 0 && piece.length >= VETTED_BYTES) vetHead(piece, size, file);
    out.set(piece, filled);
    [filled, crc] = [filled + piece.length, crc32(piece, crc)];
  });
  await feed(stream, data, file);
  return filled === size && crc === checksum ? out : damaged(file);
}

function adler32(bytes: Uint8Array): number {
  const [modulus, safeRun] = [65521, 3800];
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; low %= modulus, high %= modulus)
    for (const end = Math.min(at + safeRun, bytes.length); at < end; at++) high += low += bytes[at];
  return high * 65536 + low;
}

/** The `size` bytes of a zlib stream; or with `headOnly`, at most that many from its start. */
export async function unpackZlib(
  data: Uint8Array,
  size: number,
  file: DataFile,
  headOnly = false,
): Promise<Uint8Array> {
  const [headerBytes, checksumBytes] = [2, 4];
  if (data.length <= headerBytes + checksumBytes || (!headOnly && size > BEST_RATIO * data.length)) damaged(file);
  const out = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((piece) => {
    if (filled + piece.length > size && !headOnly) damaged(file);
    if (filled < size) out.set(piece.subarray(0, size - filled), filled);
    filled += piece.length;
  });
  await feed(stream, data.subarray(headerBytes, -checksumBytes), file, () => headOnly && filled >= size);
  const whole = headOnly || (filled === size && adler32(out) === viewOf(data).getUint32(data.length - checksumBytes));
  return whole ? out.subarray(0, filled) : damaged(file);
}

/** The bytes of the .npy member that the options name, or of the only one. */
export function unpackNpz(bytes: Uint8Array, file: DataFile): Promise<Uint8Array> {
  let members: Member[];
  try {
    members = [...membersOf(bytes)];
  } catch {
    return damaged(file);
  }
  if (members.length === 0) damaged(file);
  const arrays = members.filter(({ name }) => /\.npy$/i.test(name));
  if (arrays.length === 0)
    file.fail('is a zip archive or a spreadsheet, with no .npy array in it. Unpack it, or save the sheet as CSV.');
  const names = arrays.map(({ name }) => name.slice(0, -4));
  const wanted = file.options.array?.replace(/\.npy$/i, '');
  if (wanted === undefined && arrays.length > 1)
    file.fail(`holds ${arrays.length} arrays: ${names.slice(0, 20).join(', ')}. Name one with \`array\`.`);
  const index = wanted === undefined ? 0 : names.indexOf(wanted);
  if (index < 0) file.fail(`has no array "${wanted}". ${suggest(wanted ?? '', names.slice(0, 20))}`);
  return unpackMember(arrays[index], file);
}

/** Holds the start of a long gzip file against the size that its last bytes give. */
async function vetGzip(bytes: Uint8Array, size: number, file: DataFile): Promise<void> {
  const head = new Uint8Array(HEAD_BYTES);
  let filled = 0;
  const stream = new Gunzip((piece) => {
    if (filled < HEAD_BYTES) head.set(piece.subarray(0, HEAD_BYTES - filled), filled);
    filled += piece.length;
  });
  try {
    for (let at = 0; at < bytes.length && filled < HEAD_BYTES; at += PIECE_BYTES)
      stream.push(bytes.subarray(at, at + PIECE_BYTES));
    await vetFile(head, size, file);
  } catch (error) {
    if (!(error instanceof InputError)) damaged(file);
    else if (error instanceof LimitError) throw error;
    else throw new InputError(error.key, `${error.detail} An incomplete gzip file also gives a wrong size.`);
  }
}

/** Whether a second member may start somewhere: the magic number, deflate, and flags that the format allows. */
function mayHaveMembers(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0x1f, 1); at > 0; at = bytes.indexOf(0x1f, at + 1))
    if (bytes[at + 1] === 0x8b && bytes[at + 2] === 8 && bytes[at + 3] < 32 && (bytes[at + 8] & ~6) === 0) return true;
  return false;
}

/** A gzip file is a series of members, as `cat` and bgzip make. Each ends with the checksum and size of its own data. */
export async function unpackGzip(bytes: Uint8Array, file: DataFile): Promise<Uint8Array> {
  if (bytes.length < 18) damaged(file);
  const view = viewOf(bytes);
  const stated = view.getUint32(bytes.length - 4, true);
  // Zeros may pad the file to a whole block.
  const padding = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const single = padding > bytes.length - 4 && !mayHaveMembers(bytes) && stated <= BEST_RATIO * bytes.length;
  if (single && stated > LONG_BYTES) {
    file.limit(stated, LIMITS.decompressedBytes, 'bytes when unpacked');
    await vetGzip(bytes, stated, file);
  }

  let out = new Uint8Array(single ? stated : 0);
  let [filled, memberStart, crc, header] = [0, 0, 0, 0];
  const stream = new Gunzip((piece) => {
    const size = filled + piece.length;
    if (size > out.length) {
      if (single) damaged(file);
      file.limit(size, LIMITS.decompressedBytes, 'bytes or more when unpacked');
      const larger = new Uint8Array(Math.min(2 * size, LIMITS.decompressedBytes));
      larger.set(out.subarray(0, filled));
      out = larger;
    }
    out.set(piece, filled);
    [filled, crc] = [size, crc32(piece, crc)];
  });
  const endsMember = (end: number): boolean =>
    end >= 8 &&
    end <= bytes.length &&
    view.getUint32(end - 8, true) === crc &&
    view.getUint32(end - 4, true) === filled - memberStart;
  stream.onmember = (offset) => {
    if (!endsMember(offset)) damaged(file);
    [memberStart, crc, header] = [filled, 0, offset];
  };
  await feed(stream, bytes, file);
  // The last 8 bytes of a member may be zeros themselves, and the 1 before them too if it is empty.
  const whole = Array.from({ length: 10 }, (_, zeros) => padding + zeros).some(endsMember);
  // So would those of one that is cut and padded, but for the last byte of an empty deflate stream.
  const cut =
    filled === memberStart && !(padding > header + GZIP_HEADER_BYTES && [0x03, 0xff].includes(bytes[padding - 1]));
  return whole && !cut ? out.subarray(0, filled) : damaged(file);
}
