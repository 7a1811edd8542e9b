package io.tridex.internal.json;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** Builds the mapper of a codec that was given none. These settings are part of the format. */
final class OwnMapper extends JsonMapper.Builder {
  private OwnMapper(JsonFactory factory) {
    super(factory);
    typeResolverProvider(new SealedIdWriters());
  }

  static JsonMapper create(JsonFactory factory, @Nullable JacksonModule kotlin) {
    JsonMapper.Builder builder =
        new OwnMapper(factory)
            .disable(
                DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            // Otherwise an object with no visible properties is stored as {}, and its data is lost.
            .enable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            // What is written must read back the same: final collections, offsets and zones.
            .enable(MapperFeature.ALLOW_FINAL_FIELDS_AS_MUTATORS)
            .enable(DateTimeFeature.WRITE_DATES_WITH_ZONE_ID)
            .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            // A constant's name is stable; its toString() is a label that may be reworded.
            .disable(
                EnumFeature.WRITE_ENUMS_USING_TO_STRING, EnumFeature.READ_ENUMS_USING_TO_STRING);
    if (kotlin != null) {
      builder.addModule(kotlin);
    }
    Additions additions = new Additions(builder.annotationIntrospector(), kotlin != null);
    JsonMapper mapper = builder.addModule(additions).build();
    additions.built = mapper;
    return mapper;
  }

  /** What Tridex teaches Jackson. It is set up last, so that it can wrap the Kotlin module. */
  private static final class Additions extends SimpleModule {
    private static final long serialVersionUID = 1L;

    private final AnnotationIntrospector plain;
    private final boolean withKotlinModule;
    private volatile @Nullable JsonMapper built;

    Additions(AnnotationIntrospector plain, boolean withKotlinModule) {
      super("tridex");
      this.plain = plain;
      this.withKotlinModule = withKotlinModule;
    }

    @Override
    public void setupModule(SetupContext context) {
      SealedTypes.addTo(context);
      CompositeKeys.addTo(context, () -> requireNonNull(built));
      MapperBuilder<?, ?> builder = (MapperBuilder<?, ?>) context.getOwner();
      builder.annotationIntrospector(
          new KotlinNames(builder.annotationIntrospector(), plain, withKotlinModule));
    }
  }
}
