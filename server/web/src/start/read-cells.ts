// The cells of a dropped table, read only so that a fault can be shown among its neighbours.
import { strFromU8, type UnzipFileInfo, unzipSync } from "fflate";
import Papa from "papaparse";
import type { Fault } from "../api/types";
import { bytesOf, decodeText } from "./read-files";

/** By row and then column, from 0. Either may have holes. */
export type Cells = (string[] | undefined)[];

const largestPreview = 16 << 20;

function unzipped(archive: Uint8Array, path: string): Uint8Array | undefined {
  const wanted = ({ name, originalSize }: UnzipFileInfo): boolean =>
    (name === path || name.endsWith(`/${path}`)) && originalSize <= largestPreview;
  return Object.values(unzipSync(archive, { filter: wanted }))[0];
}

function elements(workbook: Uint8Array, path: string, tag: string): Element[] {
  const part = unzipped(workbook, path);
  return part
    ? [...new DOMParser().parseFromString(strFromU8(part), "text/xml").getElementsByTagNameNS("*", tag)]
    : [];
}

function sheetCells(workbook: Uint8Array, name: string): Cells {
  const sheet = elements(workbook, "xl/workbook.xml", "sheet").find(
    (element) => element.getAttribute("name") === name,
  );
  const link = elements(workbook, "xl/_rels/workbook.xml.rels", "Relationship").find(
    (element) => element.getAttribute("Id") === sheet?.getAttribute("r:id"),
  );
  const strings = elements(workbook, "xl/sharedStrings.xml", "si").map((element) => element.textContent);
  const cells: Cells = [];
  for (const cell of elements(workbook, link?.getAttribute("Target")?.replace(/^\//, "") ?? "", "c")) {
    const [, letters, row] = /^([A-Z]+)(\d+)$/.exec(cell.getAttribute("r") ?? "") ?? [];
    if (!letters) continue;
    const column = letters.split("").reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    const value = cell.querySelector("v, is")?.textContent ?? "";
    (cells[Number(row) - 1] ??= [])[column - 1] =
      cell.getAttribute("t") === "s" ? (strings[Number(value)] ?? "") : value;
  }
  return cells;
}

/** The table that a fault is in; empty if it is not among the files, or too large to be worth showing. */
export async function cellsOf(
  files: readonly File[],
  { file: name = "", sheet }: Fault,
  encoding?: string,
): Promise<Cells> {
  const file =
    files.find((candidate) => candidate.name === name) ??
    files.find((candidate) => /\.zip$/i.test(candidate.name));
  if (!file || file.size > largestPreview) return [];
  const bytes = file.name === name ? await bytesOf(file) : unzipped(await bytesOf(file), name);
  if (!bytes) return [];
  if (sheet) return sheetCells(bytes, sheet);
  const text = decodeText(bytes, encoding);
  const { delimiter } = Papa.parse(text, { preview: 20, skipEmptyLines: true }).meta;
  return Papa.parse<string[]>(text, { delimiter }).data;
}
