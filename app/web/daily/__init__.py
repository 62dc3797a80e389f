"""The pages of every working day: publishing, today, repairs, sheets and the exposure record."""
