"""A workbook as it shows: calamine gives the values, and a module for each format adds the rest.

This room runs in a process of its own, with limited memory, because a damaged workbook can make
the native parser abort or exhaust the machine. To start quickly, that process imports the room
alone. So its imports are relative, and nothing of the rest of rebarlife is among them.
"""
