"""The system's questions answered by binary decision diagrams, without listing its states. Only here is oxidd used."""
