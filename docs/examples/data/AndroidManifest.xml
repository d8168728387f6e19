<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" android:versionCode="41">

    <uses-permission android:name="android.permission.INTERNET" />

    <!-- Backups would hold the access token. -->
    <application
        android:allowBackup="false"
        android:label="Orchard" />

</manifest>
