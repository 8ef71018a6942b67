"""Tests of the tests: branch coverage and mutation of the safety logic. docs/testing.md explains them."""
