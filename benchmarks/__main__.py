"""Run every benchmark, or those named, each in a process of its own."""

import subprocess
import sys

SUBJECTS = ["sweeps", "chain", "formulas", "check", "explorer", "site", "reproduce"]

failed = []
for subject in sys.argv[1:] or SUBJECTS:
    print(f"\n{subject}", flush=True)
    if subprocess.run([sys.executable, "-m", f"benchmarks.{subject}"]).returncode:
        failed.append(subject)
if failed:
    sys.exit(f"These did not finish: {', '.join(failed)}.")
