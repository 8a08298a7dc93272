import re
import sys

ENTRY = re.compile(r'(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d{3}) (\d+)')


def main() -> None:
    total = 0
    with open(sys.argv[1], encoding="utf-8") as log:
        for line in log:
            entry = ENTRY.match(line)
            if entry is None:
                continue
            client, time, method, path, status, size = entry.groups()
            total += int(size)
            print(f"{time} {client:<15} {status} {method:<6} {int(size) / 1024:8.1f} {path}")
    print(f"{total:,} bytes")


main()
