#pragma once

#include "polymend/core/detail/assert.hpp"
