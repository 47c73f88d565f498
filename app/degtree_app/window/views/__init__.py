"""What fills the window: the playground, a comparison or experiments."""
