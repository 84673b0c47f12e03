"""Decoders, one method a file. docs/decoders.md gives the arguments behind them."""
