@file:JvmName("Calls")

// The API as Kotlin resolves it, for KotlinJsonTest. The declared types are part of the test.
package calls

import io.tridex.Codec
import io.tridex.Index
import io.tridex.KeyType
import io.tridex.Store
import io.tridex.View
import java.io.IOException
import java.time.Duration

enum class Shop {
  NORTH,
  SOUTH,
}

data class Sale(val shop: Shop, val day: Int, val cents: Long)

fun answers(): Map<String, Any?> =
    Store.inMemory().use { store ->
      val shop = Index.hashed("shop", KeyType.ofEnum(Shop::class.java), Sale::shop)
      val day = Index.sorted("day", KeyType.INT, Sale::day).summing { it.cents }
      val byReference = Index.sorted("reference", KeyType.INT, Sale::day).summing(Sale::cents)
      val byField = Index.sorted<Sale, Long>("cents", KeyType.LONG).summing("cents")
      val sales =
          store.table(
              "sales", KeyType.INT, Codec.json(Sale::class.java), shop, day, byReference, byField)
      val size: Long =
          store.inTransaction {
            for (n in 1..4) sales.put(n, Sale(Shop.entries[n % 2], n, 10L * n))
            sales.size()
          }
      val absent: Sale? = store.inTransaction { sales.get(9) }
      val north = sales.by(shop).equalTo(Shop.NORTH)
      // This is the view's own filter, and not the one that Kotlin adds to every Iterable.
      val large: View<Int, Sale> = sales.by(day).filter { it.cents > 20 }
      val checked = runCatching { large.filter { throw IOException("checked") }.pollFirst() }
      mapOf(
          "transaction" to listOf(size, absent),
          "and" to large.and(north).keys(),
          "or" to large.or(north).keys(),
          "except" to large.except(north).keys(),
          "sums" to listOf(day, byReference, byField).map { sales.by(it).sum() },
          "checked" to checked.exceptionOrNull(),
          "all" to sales.by(shop).all().count(),
          "taken" to large.takeFirst(Duration.ZERO)?.key,
          "getAll" to sales.getAll(4 downTo 1).keys,
      )
    }
