"""Designing a selector: its table is optimised together with its proof."""
