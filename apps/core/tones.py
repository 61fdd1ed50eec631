"""The colour that goes with each status word. The names are classes of the style sheet."""

STATE_TONES = {
    "unanswered": "hollow",
    "draft": "grey",
    "submitted": "blue",
    "returned": "red",
    "stale": "amber",
    "approved": "green",
}
VERDICT_TONES = {
    "demonstrated": "green",
    "predicted": "blue",
    "not-yet-demonstrated": "amber",
    "not-met": "red",
    "no-data": "hollow",
}
