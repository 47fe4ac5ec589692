"""Prints "N passed, N failed" for JUnit files (*.xml) and lists of PASS and FAIL lines."""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcomes(file: Path) -> list[str]:
    if file.suffix != ".xml":
        words = [line.partition(" ")[0] for line in file.read_text().splitlines()]
        return [word for word in words if word in ("PASS", "FAIL")]
    found = []
    for case in ElementTree.parse(file).iter("testcase"):
        tags = {child.tag for child in case}
        found.append("FAIL" if tags & {"failure", "error"} else "SKIP" if "skipped" in tags else "PASS")
    return found


def main() -> int:
    counts = Counter(outcome for name in sys.argv[1:] for outcome in outcomes(Path(name)))
    skipped = f", {counts['SKIP']} skipped" if counts["SKIP"] else ""
    print(f"{counts['PASS']} passed, {counts['FAIL']} failed{skipped}")
    return 0 if counts["PASS"] and not counts["FAIL"] else 1


if __name__ == "__main__":
    sys.exit(main())
