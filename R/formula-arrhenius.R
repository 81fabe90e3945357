#' Arrhenius's transformation of a temperature
#'
#' `11604.518 / (celsius + 273.15)`, where the constant is the inverse of Boltzmann's, in kelvin per
#' electronvolt. In an accelerated failure time [regression][life_regression], its coefficient is
#' the activation energy in eV.
#'
#' @param celsius A numeric vector of temperatures in degrees Celsius.
#' @return A numeric vector.
#' @examples
#' # The acceleration factor of 120 C over 50 C, at 0.7 eV.
#' exp(0.7 * (arrhenius(50) - arrhenius(120)))
#' @export
arrhenius <- function(celsius) {
  if (!missing(celsius) && inherits(celsius, "units")) {
    check_installed("units", "for a column of class units")
    celsius <- as.double(in_unit_of(celsius, units::as_units("degC"), "celsius"))
  }
  celsius <- check_numeric(celsius, "celsius", empty = TRUE)
  bad <- celsius <= -273.15 | is.nan(celsius)
  if (any(bad, na.rm = TRUE)) abort_elements(celsius, bad, "celsius", "temperatures above -273.15")
  11604.518 / (celsius + 273.15)
}
