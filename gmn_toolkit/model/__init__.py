"""What passes between the stages: ontology, rules, dataset, findings and options."""
