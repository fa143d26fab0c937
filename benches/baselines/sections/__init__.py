"""One function for each heading of docs/performance.md. Each gives the tables that stand under it."""
