-- Forgets files that have been deleted from the archive, but not one that has been noted again meanwhile.
-- Arguments: what `take_doomed.lua` returned.
-- Returns: nothing.

for index = 1, #ARGV, 2 do
    if redis.call('ZSCORE', doomed_key, ARGV[index]) == ARGV[index + 1] then redis.call('ZREM', doomed_key, ARGV[index]) end
end
