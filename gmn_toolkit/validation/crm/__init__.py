"""Checks CRM that was not made by the toolkit, and so is not held to its strict form."""
