#!/usr/bin/env python3
"""Prints managed/Treeorder/Files/unicode-nfc.txt from Python's Unicode database."""

import sys
import unicodedata


def main() -> None:
    print(f"# Unicode {unicodedata.unidata_version}, written by tools/unicode-nfc.py")
    print("# code point, combining class, 1 if NFC composes it, canonical decomposition")
    for code in range(sys.maxunicode + 1):
        character = chr(code)
        parts = unicodedata.decomposition(character)
        parts = "" if parts.startswith("<") else parts
        combining = unicodedata.combining(character)
        if parts or combining:
            composes = bool(parts) and unicodedata.normalize("NFC", character) == character
            print(f"{code:X} {combining:X} {composes:d} {parts}".rstrip())


if __name__ == "__main__":
    main()
