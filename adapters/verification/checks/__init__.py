"""The rules that verification holds a result to. Each check yields a sentence for every breach."""
