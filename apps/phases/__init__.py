# Begins the key of what will be a gap in a later phase, in a status and in a snapshot.
LATER = "later-"
