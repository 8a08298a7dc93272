import json
import os
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    orders = json.loads(file.read())
print(len(orders), json.dumps(orders[-1], ensure_ascii=False), flush=True)
# Freeing the document is no part of the job.
os._exit(0)
