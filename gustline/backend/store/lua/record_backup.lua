-- Records the last backup that took its file's name, even if Redis is full.
-- Arguments: when it began, in seconds; its summary.
-- Returns: nothing.

local seconds, summary = unpack(ARGV)

write_even_if_full()
redis.call('MSET', prefix .. 'backups:last', seconds, prefix .. 'backups:last-summary', summary)
