# Generated from src/rust by `make document`: do not edit by hand

#' @useDynLib burrlife, .registration = TRUE
NULL
