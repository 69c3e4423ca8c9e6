"""Loads the paper's report in Chromium, and checks its links, switch, width and first screen."""

import html
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import unquote

BINARY = os.environ.get("FEEDERLAB", "target/release/feederlab")
FIRST_SCREEN = 800

# The page has no script of its own, so a copy gets this one. It leaves its answer in the title.
PROBE = """<script>
const opening = [...document.querySelectorAll(".finding, .claims")];
const openingEnd = Math.max(...opening.map(it => it.getBoundingClientRect().bottom));
document.querySelectorAll("details").forEach(it => it.open = true);
const all = name => [...document.querySelectorAll(name)];
const shown = name => all(name).filter(it => it.checkVisibility()).length;
const counts = () => [shown(".in-printed"), shown(".in-calibrated")];
const before = counts();
document.querySelector("label[for=calibrated]").click();
document.title = JSON.stringify({
  before,
  openingEnd,
  unreachable: all("a, input, summary, .scroll").filter(it => it.tabIndex < 0).length,
  after: counts(),
  links: all("a").map(it => it.getAttribute("href")),
  ids: all("[id]").map(it => it.id),
  overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
});
</script>"""


def probed(page: Path, width: int) -> dict[str, Any]:
    command = ["chromium", "--headless", "--disable-gpu", "--disable-background-networking"]
    command += ["--no-first-run", "--disable-component-update", f"--window-size={width},900"]
    command += [f"--user-data-dir={page.parent / 'profile'}", "--dump-dom", page.as_uri()]
    # Chromium's sandbox does not start under root.
    command += ["--no-sandbox"] if os.geteuid() == 0 else []
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=180).stdout
    answer: dict[str, Any] = json.loads(html.unescape(re.findall("<title>(.*?)</title>", dom)[0]))
    return answer


def faults(root: Path, seen: dict[str, Any]) -> list[str]:
    def leads_somewhere(link: str) -> bool:
        return link[1:] in seen["ids"] if link.startswith("#") else (root / unquote(link)).is_file()

    found = [f"a dead link: {link}" for link in seen["links"] if not leads_somewhere(link)]
    printed, calibrated = seen["before"]
    if not printed or calibrated or seen["after"][0] or not seen["after"][1]:
        found.append(f"the switch goes from {seen['before']} parts shown to {seen['after']}")
    if seen["overflow"] > 0:
        found.append(f"the page is {seen['overflow']} pixels wider than the window")
    if seen["unreachable"]:
        found.append(f"the keyboard cannot reach {seen['unreachable']} controls")
    return found


def main() -> int:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        root = Path(folder)
        subprocess.run([BINARY, "reproduce", "all", "--out", root], check=True, capture_output=True)
        page = root / "probed.html"
        page.write_text((root / "report.html").read_text("utf-8") + PROBE, "utf-8")
        views = [probed(page, width) for width in (500, 1400)]
        found = [fault for seen in views for fault in faults(root, seen)]
        if not 0 < (views[-1]["openingEnd"] or 0) <= FIRST_SCREEN:
            found.append("the main finding and the claims are not on the first screen")
    print("\n".join(found) or f"All {len(views[0]['links'])} links and the switch work.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
