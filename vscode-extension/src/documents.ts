/** Which documents we have something to say about: `.slint` files, and Python files with claims. */

import type * as vscode from "vscode";
import { hasClaims } from "./claims";
import { LANGUAGE } from "./names";

/** No notebook cell, and no old version of a file as a comparison shows it. */
export const PYTHON = ["file", "untitled"].map((scheme) => ({ language: "python", scheme }));

const examined = new WeakMap<vscode.TextDocument, { version: number; hasClaims: boolean }>();

export function isOurs(document: vscode.TextDocument): boolean {
  const { languageId, uri, version } = document;
  if (languageId === LANGUAGE) return true;
  if (!PYTHON.some(({ language, scheme }) => language === languageId && scheme === uri.scheme)) {
    return false;
  }
  if (examined.get(document)?.version !== version) {
    examined.set(document, { version, hasClaims: hasClaims(document.getText()) });
  }
  return examined.get(document)?.hasClaims === true;
}
