"""The HTML report: one file that works offline, without JavaScript, and on paper."""
