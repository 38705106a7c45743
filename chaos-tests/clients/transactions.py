"""Moves money with redis-py's defaults. ScriptLibrariesIT runs it and checks what it prints."""

import sys

import redis

port, password, left, right = sys.argv[1:]
client = redis.Redis(host="127.0.0.1", port=int(port), password=password)


def move(block):
    block.multi()
    block.decrby(left, 10).incrby(right, 10)
    try:
        print(*block.execute())
    except redis.WatchError:
        print("stopped")


with client.pipeline() as pipeline:
    move(pipeline)
    pipeline.watch(left, right)
    client.incr(right)
    move(pipeline)
    pipeline.watch(left, right)
    move(pipeline)
