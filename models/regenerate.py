"""Export the paper's Example 1 for the six problems: python models/regenerate.py [FOLDER]"""

import sys
from pathlib import Path

from awns_opt import export_model, read_instance

HERE = Path(__file__).parent
CAPS: dict[str, dict[str, str]] = {
    "d": {},
    "rho": {},
    "d-c": {"max_d": "0"},
    "rho-c": {"max_rho": "1.1"},
    "nash": {},
    "maximin": {},
}


def main(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    instance = read_instance(HERE.parent / "examples" / "estate.csv", budget=1)
    for problem, cap in CAPS.items():
        for suffix in (".lp", ".mps", ".pbtxt"):
            export_model(instance, folder / f"{problem}{suffix}", problem, **cap)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else HERE / "example")
