"""The panels round the picture. Each lays out the values that a presenter gives."""
