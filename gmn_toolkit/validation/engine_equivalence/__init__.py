"""What the fast engines are proven to do just as pySHACL does."""
