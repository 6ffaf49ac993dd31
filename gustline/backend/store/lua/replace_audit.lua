-- Puts a restored audit log in the place of the store's own, unless that has entries which are not copied yet.
-- Keys: the own log's entries, hashes and parts; then the restored log's.
-- Arguments: the entries in a part; how many of the own log's entries the restored one has.
-- Returns: 1, or 0 if there are more to copy.

local part_size, copied = unpack(ARGV)

if redis.call('LLEN', KEYS[3]) * part_size + redis.call('LLEN', KEYS[1]) > tonumber(copied) then return 0 end
for index = 1, 3 do
    redis.call('UNLINK', KEYS[index])
    if redis.call('EXISTS', KEYS[index + 3]) == 1 then redis.call('RENAME', KEYS[index + 3], KEYS[index]) end
end
return 1
