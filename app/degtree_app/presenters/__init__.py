"""What the window shows, as plain values, and what its gestures and commands do. No Qt.

A presenter is a function from the session to a frozen `…View`. A widget lays that view out, and
forwards the user's events to the session. It chooses no words and marks nothing.
"""
