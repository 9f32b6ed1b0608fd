"""Replaces shortcuts with the CRM paths that their recipes give. All else passes through."""
