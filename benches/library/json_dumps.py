import json
import os
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    orders = json.loads(file.read())
for _ in range(3):
    text = json.dumps(orders, ensure_ascii=False, allow_nan=False)
    print(len(text), text[:1000], flush=True)
# Freeing the document is no part of the job.
os._exit(0)
