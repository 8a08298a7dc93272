import json
import sys


def main() -> None:
    dumps = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    with open(sys.argv[1], encoding="utf-8") as file:
        for line in file:
            order = json.loads(line)
            order["count"] = len(order["items"])
            print(dumps(order))


main()
