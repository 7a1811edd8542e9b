@file:JvmName("Shapes")

// The classes of KotlinJsonTest. Run with release 1.0.0, main printed released/json/kotlin.tsv.
package shapes

import com.fasterxml.jackson.annotation.JsonIgnore
import com.fasterxml.jackson.annotation.JsonProperty
import io.tridex.Codec

// These have a constructor without parameters, so plain Jackson can make them.

data class User(val name: String = "", val isActive: Boolean = false)

data class Settings(
    var isDark: Boolean = false,
    var isURL: Boolean? = null,
    var xOffset: Int = 0,
    @field:JsonProperty("font_size") var fontSize: Int = 0,
)

data class Guarded(var age: Int = 1) {
  init {
    require(age > 0)
  }
}

data class Legacy(var id: Long, var note: String) {
  constructor() : this(0, "none")
}

class Greeter(name: String = "") {
  var text = "Hello $name"
  @JsonIgnore var scratch = 0
  val loud by lazy { text.uppercase() }

  fun isEmpty() = text.isEmpty()

  override fun toString() = text
}

// These need the module.

@JvmInline value class Cents(val amount: Long)

data class Money(val unit: String, val cents: Cents, val isFinal: Boolean, val note: String? = null)

sealed class Payment {
  data class Card(val money: Money, val tags: List<String>) : Payment()

  object Cash : Payment() {
    override fun toString() = "Cash " + (this === Cash)
  }

  data object Free : Payment()
}

sealed interface Signal

enum class Light : Signal {
  RED
}

data class Basket(val payments: List<Payment>, val signal: Signal, val isOpen: Boolean = true)

data class Seat(val row: Int)

data class Plan(val seats: Map<Seat, String>, val pattern: Regex)

class Sample<V : Any>(private val type: Class<V>, private val value: V) :
    java.util.function.UnaryOperator<String?> {
  /** Gives the JSON for null, and for JSON the text of what it reads as. */
  override fun apply(json: String?): String =
      if (json == null) String(Codec.json(type).encode(value))
      else Codec.json(type).decode(json.toByteArray()).toString()

  override fun toString() = value.toString()
}

inline fun <reified V : Any> sample(value: V) = Sample(V::class.java, value)

fun plain() =
    mapOf(
        "lossy val" to sample(User("ada", true)),
        "val" to sample(User("ada", false)),
        "vars" to sample(Settings(true, true, 3, 12)),
        "init block" to sample(Guarded().apply { age = 0 }),
        "second constructor" to sample(Legacy(7, "n")),
        "body" to sample(Greeter("ada").apply { scratch = 1 }),
    )

fun needingTheModule(): Map<String, Sample<*>> {
  val card = Payment.Card(Money("EUR", Cents(5), true), listOf("a"))
  return mapOf(
      "data" to sample(card.money),
      "keys" to sample(Plan(mapOf(Seat(1) to "ada"), Regex("a+"))),
      "sealed" to sample<Payment>(card),
      "nested" to sample(Basket(listOf(card, Payment.Cash, Payment.Free), Light.RED, false)),
  )
}

fun main() {
  for ((name, sample) in plain()) {
    val json = sample.apply(null)
    println("$name\t$json\t${sample.apply(json)}")
  }
}
