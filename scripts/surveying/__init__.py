"""The parts of scripts/survey.py and scripts/records.py."""
