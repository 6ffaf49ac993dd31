-- Notes files that are about to be written to the archive, so that they are removed if no job comes to name them.
-- Arguments: the seconds until that is looked into; then the files' names.
-- Returns: nothing.

write_even_if_full()
for index = 2, #ARGV do redis.call('ZADD', doomed_key, now + ARGV[1], ARGV[index]) end
