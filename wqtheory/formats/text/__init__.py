"""What every format rests on: bytes, characters, tokens, names, numbers and limits."""
