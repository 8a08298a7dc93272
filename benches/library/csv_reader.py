import csv
import sys


def main() -> None:
    fields = 0
    characters = 0
    with open(sys.argv[1], encoding="utf-8", newline="") as file:
        for row in csv.reader(file):
            fields += len(row)
            characters += len(row[-1])
    print(fields, characters)


main()
