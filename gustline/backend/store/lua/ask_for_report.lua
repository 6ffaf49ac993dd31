-- Moves an open row to the front of its batch, and for a while puts its report ahead of other batches' work too.
-- Arguments: the row's id; the seconds for which somebody will wait for its report.
-- Returns: nothing.

local id, seconds = unpack(ARGV)

if not is_open(id) or not batch_of(id) then return end
write_even_if_full()
redis.call('HSET', job_key(id), 'place', -now)
redis.call('ZADD', waiting_key_of(id), 'XX', -now, id)
redis.call('ZADD', asked_key, 'GT', now + seconds, id)
if not is_calculated(id) then redis.call('ZADD', turns_key, 'XX', 0, batch_of(id)) end
