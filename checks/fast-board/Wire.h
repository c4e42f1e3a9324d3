// I2C is timed by a board's hardware whatever its speed, so it only has to compile here.

#pragma once
#include <Arduino.h>

inline struct {
  void begin() { abort(); }
  void end() {}
  void setClock(uint32_t) {}
  void beginTransmission(uint8_t) {}
  void write(const uint8_t *, uint8_t) {}
  uint8_t endTransmission() { return 0; }
  uint8_t requestFrom(uint8_t, uint8_t) { return 0; }
  int read() { return 0; }
} Wire;
