"""Work that is done outside the web process: the queue, the workers, and recovery from their failures."""
