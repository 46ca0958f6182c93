"""What an expression stands for while it is lowered, and the state that lowering keeps."""
