-- Sets one field of a hash, even if Redis is full.
-- Arguments: the key; the field; its value; then 'if absent', to leave a value that is there.
-- Returns: the value that the field has afterwards.

local key, field, value, condition = unpack(ARGV)

write_even_if_full()
if condition == 'if absent' then
    redis.call('HSETNX', key, field, value)
else
    redis.call('HSET', key, field, value)
end
return redis.call('HGET', key, field)
