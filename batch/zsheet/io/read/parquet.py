"""Read a Parquet file, a chunk of rows at a time."""

from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from zsheet import limits
from zsheet.core.chunked_table import ChunkedTable, ChunkedTableWriter
from zsheet.errors import ZsheetError
from zsheet.io.read.source import Source
from zsheet.messages import sheets as messages

# The rows in a chunk.
CHUNK_ROWS = 25_000
_BUFFER_BYTES = 1 << 20
# Whole numbers stay whole beside blanks, so every chunk of a column has one type.
_NULLABLE_TYPES = {
    pa.bool_(): pd.BooleanDtype(),
    pa.int8(): pd.Int8Dtype(),
    pa.int16(): pd.Int16Dtype(),
    pa.int32(): pd.Int32Dtype(),
    pa.int64(): pd.Int64Dtype(),
    pa.uint8(): pd.UInt8Dtype(),
    pa.uint16(): pd.UInt16Dtype(),
    pa.uint32(): pd.UInt32Dtype(),
    pa.uint64(): pd.UInt64Dtype(),
}


def read_parquet(source: Source) -> ChunkedTable:
    """Return a file's table, or raise ZsheetError if it is damaged or too large."""
    writer = ChunkedTableWriter(on_disk=True)
    try:
        with source.open() as opened:
            file = pq.ParquetFile(opened, buffer_size=_BUFFER_BYTES, pre_buffer=False)
            _check_size(file.metadata)
            # This gives the table its columns even if the file has no rows.
            writer.append(_as_frame(file.schema_arrow.empty_table()))
            for chunk in file.iter_batches(CHUNK_ROWS, use_threads=False):
                writer.append(_as_frame(chunk))
    except (pa.ArrowException, OSError):
        raise ZsheetError(messages.PARQUET_DAMAGED) from None
    return writer.finish()


def _check_size(metadata: pq.FileMetaData) -> None:
    """Raise ZsheetError if the file has too many rows, columns, cells or unpacked bytes."""
    rows = metadata.num_rows
    columns = metadata.num_columns
    if rows > limits.ROWS or rows * columns > limits.TABLE_CELLS or columns > limits.COLUMNS:
        raise ZsheetError(
            messages.PARQUET_TOO_LONG(
                rows=limits.ROWS, columns=limits.COLUMNS, cells=limits.TABLE_CELLS
            )
        )
    row_groups = (metadata.row_group(index) for index in range(metadata.num_row_groups))
    unpacked_bytes = sum(group.total_byte_size for group in row_groups)
    if unpacked_bytes > limits.PARQUET_BYTES:
        raise ZsheetError(messages.PARQUET_TOO_LARGE(most_mb=limits.PARQUET_BYTES / 1e6))


def _as_frame(chunk: pa.RecordBatch | pa.Table) -> pd.DataFrame:
    """Return a chunk as a DataFrame. An index that pandas stored is a column like any other."""
    # By index, since two columns may have one name.
    columns = {index: _as_series(column) for index, column in enumerate(chunk.columns)}
    return pd.DataFrame(columns).set_axis(chunk.column_names, axis=1)


def _as_series(column: pa.Array | pa.ChunkedArray) -> "pd.Series[Any]":
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_nested(column.type):
        return pd.Series(column.to_pylist(), dtype=object)
    if (
        pa.types.is_date(column.type)
        or pa.types.is_time(column.type)
        or pa.types.is_decimal(column.type)
    ):
        return pd.Series(pd.arrays.ArrowExtensionArray(column))
    cells: pd.Series[Any] = column.to_pandas(types_mapper=_NULLABLE_TYPES.get)
    return cells
