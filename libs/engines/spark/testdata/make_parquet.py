"""Writes the Parquet files that the test of formats reads on both engines."""

import datetime as dt
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent
MIDNIGHT = 1_704_067_200

pq.write_table(
    pa.table(
        {
            "u64": pa.array([2**64 - 1, 2**64 - 2, None], pa.uint64()),
            "u8": pa.array([255, 0, None], pa.uint8()),
            "single": pa.array([0.1, float("nan"), -2], pa.float32()),
            "bytes": [b"\xff\x01", "é".encode(), None],
            "id": pa.array([Decimal(10**20 + 1), Decimal(7), None], pa.decimal128(30, 2)),
            "price": pa.array([Decimal("0.07"), Decimal("-12"), None], pa.decimal128(9, 2)),
            "day": [dt.date(2024, 1, 31), dt.date(1500, 3, 1), None],
            "micros": pa.array([MIDNIGHT * 10**6, -1, 1000], pa.timestamp("us")),
            "zoned": pa.array([MIDNIGHT * 1000, 61_000, None], pa.timestamp("ms", "Asia/Tokyo")),
            "nanos": pa.array([MIDNIGHT * 10**9, -1, 1000], pa.timestamp("ns")),
            "wait": pa.array([1500, -7, None], pa.duration("ms")),
            "text": ["NA", " padded", ""],
            "list": [[1, 2], None, [3, None]],
        }
    ),
    HERE / "types.parquet",
)
pq.write_table(pa.table({"clock": pa.array([1000], pa.time32("ms"))}), HERE / "time.parquet")
