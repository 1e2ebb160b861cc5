"""The workbook of Annex 4."""

from pools.formats.annex4.reading import read_annex4
from pools.formats.annex4.writing import annex4_download, write_annex4

__all__ = ["annex4_download", "read_annex4", "write_annex4"]
