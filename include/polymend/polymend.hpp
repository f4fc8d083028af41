// All of polymend. On bare metal, the owning calls and the thread pool are left out.
#pragma once

#include "polymend/codes/reed_solomon.hpp"
#include "polymend/codes/shards.hpp"
#include "polymend/codes/sync.hpp"
#include "polymend/config.hpp"
#include "polymend/field/barrett.hpp"
#include "polymend/field/binary.hpp"
#include "polymend/field/montgomery.hpp"
#include "polymend/field/vector.hpp"
#include "polymend/field/wide.hpp"
#include "polymend/linear/elimination.hpp"
#include "polymend/poly/point_set.hpp"
#include "polymend/poly/polynomial.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "polymend/reconstruct/reconstruct.hpp"
#include "polymend/solve/solve.hpp"

#if POLYMEND_HOSTED
#include "polymend/codes/codec.hpp"
#include "polymend/core/machine.hpp"
#include "polymend/core/thread_pool.hpp"
#include "polymend/field/any_field.hpp"
#include "polymend/field/any_wide_field.hpp"
#include "polymend/parametric/system.hpp"
#include "polymend/reconstruct/answer.hpp"
#include "polymend/recover/fractions.hpp"
#include "polymend/solve/black_box.hpp"
#include "polymend/solve/system.hpp"
#endif
