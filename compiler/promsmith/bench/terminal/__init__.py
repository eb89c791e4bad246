"""Loads a paging terminal and sends pages, over its serial port."""
