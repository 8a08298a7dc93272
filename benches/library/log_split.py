import sys


def main() -> None:
    total = 0
    with open(sys.argv[1], encoding="utf-8") as log:
        for line in log:
            fields = line.split()
            if len(fields) < 10:
                continue
            client, time, method = fields[0], fields[3][1:], fields[5][1:]
            path, status, size = fields[6], fields[8], int(fields[9])
            total += size
            print(f"{time} {client:<15} {status} {method:<6} {size / 1024:8.1f} {path}")
    print(f"{total:,} bytes")


main()
