"""What the algorithms share: the searching, with no narration."""
