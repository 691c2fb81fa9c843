-- Its hook gives each folder of an export a name, export_TABLE, beside this view.
{{ config(enabled=var.has_var('finhealth_parquet'), pre_hook='{{ finhealth.attach_export() }}') }}
select {{ text(var('finhealth_parquet', '')) }} as folder
