"""A live store to a file, and back. A backup holds records, not Redis's own dump, so any server version can take it.

docs/operations/backups.md gives the format.
"""
